package store

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"go.etcd.io/bbolt"

	"example.com/torpor/algos"
	"example.com/torpor/internal/contract/runs"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, path string) *Store {
	t.Helper()
	s, err := Open(path)
	check(t, err)
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func fixture(t testing.TB) []byte { return unzipped(t, "testdata/v1.db.gz") }

func unzipped(t testing.TB, path string) []byte {
	file, err := os.Open(path)
	check(t, err)
	defer file.Close()
	zip, err := gzip.NewReader(file)
	check(t, err)
	data, err := io.ReadAll(zip)
	check(t, err)
	return data
}

func write(t testing.TB, data []byte) string {
	path := filepath.Join(t.TempDir(), "store.db")
	check(t, os.WriteFile(path, data, 0o600))
	return path
}

// contents reads all that a store holds.
func contents(t *testing.T, s *Store) (records []*runs.Record, structures map[string]*Structure) {
	t.Helper()
	summaries, err := s.Runs()
	check(t, err)
	for _, summary := range summaries {
		packed, err := s.Record(summary.ID)
		check(t, err)
		record, err := runs.Unpack(packed)
		check(t, err)
		records = append(records, record)
	}
	builders, err := s.Builders()
	check(t, err)
	structures = map[string]*Structure{}
	for key := range builders {
		structures[key], err = s.Structure(key)
		check(t, err)
	}
	return records, structures
}

// The fixture is the store of node Oslo after three runs on the graph Bergen-Oslo-Rome, with weights 1.5 and 20.
func TestAStoreOfVersion1OpensWhole(t *testing.T) {
	records, structures := contents(t, open(t, write(t, fixture(t))))
	if len(records) != 3 || len(structures) != 1 {
		t.Fatalf("got %d runs and %d structures", len(records), len(structures))
	}
	cancelled, all, sweep := records[0], records[1], records[2]
	if cancelled.Status != runs.Cancelled || cancelled.Request.Params["rounds"] != "1000000000" || cancelled.Coordinator != "Bergen" {
		t.Errorf("got %+v", cancelled)
	}
	if route := all.Nodes[0].Output.Get("routes").At(2).Fields; all.Scale != 1 || route.Get("dist").Kind != algos.KindDistance ||
		route.Get("dist").Number != 215 || route.Get("next").Kind != algos.KindNeighbour {
		t.Errorf("got %+v", all)
	}
	if rome := sweep.Nodes[2]; sweep.Status != runs.Done || sweep.Request.Sources[0] != "Oslo" || sweep.Cost.Rounds == 0 || sweep.Setup.Messages == 0 ||
		sweep.Slot == 0 || sweep.StartedAt.Year() != 2026 || rome.Name != "Rome" || rome.Neighbours[0] != 1 || rome.Output.Get("dist").Number != 200 || rome.Main.RadioOn == 0 {
		t.Errorf("got %+v", sweep)
	}
	for _, share := range structures {
		if len(share.Kept) == 0 || share.Effort.Cost != sweep.Nodes[1].Setup.Cost {
			t.Errorf("got %+v", share)
		}
	}
}

// This one is of the same node, after an aggregation and then components of a subgraph without Rome.
func TestAStoreOfVersion1KeepsInputsTracesAndMembers(t *testing.T) {
	s := open(t, write(t, unzipped(t, "testdata/v1-inputs.db.gz")))
	records, _ := contents(t, s)
	members, err := s.Members("1478dbb281f77721f73ae1a2374f93a0")
	if len(records) != 2 || err != nil || len(members) != 3 || members["Rome"].Admin == "" || members["Rome"].Overlay == "" {
		t.Fatalf("got %d runs and the members %v, %v", len(records), members, err)
	}
	if request := records[0].Request; request.LeftOut.Nodes[0] != "Rome" || request.LeftOut.Topology == "" || request.Subgraph[0] != [2]string{"Bergen", "Oslo"} {
		t.Errorf("got %+v", request)
	}
	sums, oslo := records[1], records[1].Nodes[1]
	if sums.Request.Values[0] != (runs.NodeValue{Node: "Bergen", Part: "west", Value: "-1.25"}) || sums.ValueScale != 2 ||
		!reflect.DeepEqual(oslo.Output.Get("value"), algos.Amount(275)) || oslo.Trace.Sent[0] != 1 || oslo.Trace.Spells[0].Awake() != 2 {
		t.Errorf("got %+v", sums)
	}
}

func TestTheOldestGoFirst(t *testing.T) {
	s := open(t, filepath.Join(t.TempDir(), "store.db"))
	s.db.NoSync = true
	for i := range KeptRuns + 5 {
		// The ids fall, so only the order of arrival can tell which are old.
		id := fmt.Sprint(1000 - i)
		check(t, s.PutRun(runs.Summary{ID: id}, []byte(id)))
		check(t, s.PutStructure(id, id, Structure{Kept: algos.Kept{int64(i)}}))
	}
	check(t, s.PutRun(runs.Summary{ID: "elsewhere"}, nil))
	summaries, err := s.Runs()
	check(t, err)
	builders, err := s.Builders()
	check(t, err)
	record, _ := s.Record("995")
	share, _ := s.Structure("995")
	if len(summaries) != KeptRuns || summaries[0].Held || !summaries[1].Held || summaries[KeptRuns-1].ID != "994" || record != nil ||
		len(builders) != KeptStructures || builders["796"] != "796" || share != nil {
		t.Errorf("got %v and %v", summaries, builders)
	}
}

func mustRefuse(t *testing.T, path, want string) {
	t.Helper()
	before, _ := os.ReadFile(path)
	s, err := Open(path)
	if err == nil {
		_ = s.Close()
	}
	if after, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) || !bytes.Equal(before, after) {
		t.Errorf("got %v, want %q and an untouched file", err, want)
	}
}

func TestAStoreThatCannotBeUsedIsLeftAlone(t *testing.T) {
	edited := func(edit func(*bbolt.Tx) error) string {
		path := write(t, fixture(t))
		db, err := bbolt.Open(path, 0o600, nil)
		check(t, err)
		check(t, db.Update(edit))
		check(t, db.Close())
		return path
	}
	mustRefuse(t, edited(func(tx *bbolt.Tx) error { return put(tx.Bucket(metaBucket), versionKey, []byte("2")) }), "upgrade noded")
	mustRefuse(t, edited(func(tx *bbolt.Tx) error { return tx.DeleteBucket(metaBucket) }), "not a Torpor store")
	mustRefuse(t, write(t, []byte("source,target,weight\n")), "is damaged")
	for _, size := range []int{0, 100, 4096, 8192, 12000, 16384} {
		mustRefuse(t, write(t, fixture(t)[:size]), "is damaged")
	}
	locked := write(t, fixture(t))
	open(t, locked)
	mustRefuse(t, locked, "locked by another process")
}

// tryDamaged checks that a file is refused untouched, or read whole.
func tryDamaged(t *testing.T, damaged []byte, want []*runs.Record) (refused bool) {
	path := write(t, damaged)
	s, err := Open(path)
	if err != nil {
		mustRefuse(t, path, "")
		return true
	}
	defer s.Close()
	if got, _ := contents(t, s); !reflect.DeepEqual(got, want) {
		t.Errorf("read %d runs of %d, or misread one", len(got), len(want))
	}
	return false
}

func TestAStoreThatIsSpoiltWhileOpenKeepsSayingSo(t *testing.T) {
	scribble := func(path string) error {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		check(t, err)
		defer file.Close()
		_, err = file.WriteAt(bytes.Repeat([]byte{0x55}, 50_000), 8192)
		return err
	}
	for want, spoil := range map[string]func(string) error{
		"deleted or replaced": os.Remove, "cut short": func(path string) error { return os.Truncate(path, 8192) }, "is damaged": scribble,
	} {
		path := write(t, fixture(t))
		s := open(t, path)
		check(t, spoil(path))
		for range 2 {
			written := s.PutRun(runs.Summary{ID: "x"}, nil)
			_, read := s.Runs()
			for _, err := range []error{written, read, s.Problem()} {
				if err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("got %v, want %q", err, want)
				}
			}
		}
	}
}

func TestDamageIsNeverMisread(t *testing.T) {
	whole := fixture(t)
	want, _ := contents(t, open(t, write(t, whole)))
	random, refused := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range 400 {
		damaged := bytes.Clone(whole)
		at := random.IntN(len(whole))
		if trial%2 == 0 {
			at = at/4096*4096 + random.IntN(96) // the heads of pages
		}
		for end := min(at+[]int{1, 8, 512, 4096}[trial/2%4], len(whole)); at < end; at++ {
			damaged[at] = byte(random.IntN(256) * (trial / 8 % 2))
		}
		if tryDamaged(t, damaged, want) {
			refused++
		}
	}
	if refused < 20 {
		t.Errorf("only %d were refused, so the damage misses", refused)
	}
}

func TestDamageToAnyPagesHeadEndsQuickly(t *testing.T) {
	path := write(t, fixture(t))
	s := open(t, path)
	for i := range 24 { // enough for a branch page
		packed, err := (&runs.Record{Error: strings.Repeat(fmt.Sprint(i), 500)}).Pack()
		check(t, err)
		check(t, s.PutRun(runs.Summary{ID: fmt.Sprint(i), Error: strings.Repeat("x", 200)}, packed))
	}
	want, _ := contents(t, s)
	pageSize := s.db.Info().PageSize
	check(t, s.Close())
	whole, err := os.ReadFile(path)
	check(t, err)
	for page := 2; page < len(whole)/pageSize && page < 32; page++ {
		// The top of the page's length, and a branch's first child made the page itself.
		for at, value := range map[int]byte{15: 0x7f, 24: byte(page)} {
			damaged := bytes.Clone(whole)
			damaged[page*pageSize+at] = value
			tryDamaged(t, damaged, want)
		}
	}
}

func FuzzDamage(f *testing.F) {
	f.Add(uint16(3*4096+8), []byte{0xff, 0xff, 0xff})
	f.Add(uint16(16), []byte{0})
	whole := fixture(f)
	f.Fuzz(func(t *testing.T, at uint16, patch []byte) {
		want, _ := contents(t, open(t, write(t, whole)))
		damaged := bytes.Clone(whole)
		copy(damaged[int(at)%len(damaged):], patch)
		tryDamaged(t, damaged, want)
	})
}
