package api

import (
	"bytes"
	"context"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"example.com/torpor/internal/contract/letter"
	"example.com/torpor/internal/contract/pki"
)

type authority struct {
	t *testing.T
	*pki.Authority
}

func newAuthority(t *testing.T) authority {
	a, err := pki.NewAuthority()
	if err != nil {
		t.Fatal(err)
	}
	return authority{t, a}
}

// issue makes a node's credentials, or for "" the operator's.
func (a authority) issue(name string) *pki.Credentials {
	pair, err := a.IssueNode(name)
	if name == "" {
		pair, err = a.IssueOperator()
	}
	if err != nil {
		a.t.Fatal(err)
	}
	credentials, err := pki.Parse(a.Certificate, pair)
	if err != nil {
		a.t.Fatal(err)
	}
	return credentials
}

var echo = route[string, string]("/v1/test/echo", Operator)

// relay is a Post that hands letters straight to their nodes, unless a test has it meddle.
type relay struct {
	authority
	service Service
	served  atomic.Int64
	keys    map[string]*letter.Keyring
	// onLetter and onAnswer may replace what passes. sizes notes the letters'.
	onLetter, onAnswer func([]byte) []byte
	sizes              []int
}

func newRelay(t *testing.T) *relay {
	same := func(data []byte) []byte { return data }
	r := &relay{authority: newAuthority(t), keys: map[string]*letter.Keyring{}, onLetter: same, onAnswer: same}
	r.restart("a")
	r.restart("b")
	echo.Serve(&r.service, func(_ context.Context, _ Caller, text string) (string, error) {
		r.served.Add(1)
		return text, nil
	})
	return r
}

func (r *relay) restart(node string) { r.keys[node] = letter.NewKeyring(r.issue(node), Protocol) }

func (r *relay) as(credentials *pki.Credentials) Sealed {
	return Sealed{Keys: letter.NewKeyring(credentials, Protocol), Post: r}
}

func (r *relay) Deliver(ctx context.Context, parcel Parcel, hear func(Delivery)) []error {
	r.sizes = append(r.sizes, len(parcel.Letter))
	for index, node := range parcel.To {
		r.service.AnswerLetter(ctx, r.keys[node], r.onLetter(slices.Clone(parcel.Letter)), func(answer []byte, _ bool) {
			hear(Delivery{Index: index, Answer: r.onAnswer(answer)})
		})
	}
	return make([]error, len(parcel.To))
}

func wantFailure(t *testing.T, err error, fragment string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), fragment) {
		t.Errorf("got %v, want %q in it", err, fragment)
	}
}

func TestLettersNeedACardOnlyAfterARestart(t *testing.T) {
	r := newRelay(t)
	operator, long := r.as(r.issue("")), strings.Repeat("secret ", 5000)
	r.onAnswer = func(answer []byte) []byte {
		if bytes.Contains(answer, []byte("secret")) || len(answer) > 2000 {
			t.Errorf("an answer of %d bytes is not sealed, or not compressed", len(answer))
		}
		return answer
	}
	for _, text := range []string{"secret", "secret", "restart", long} {
		if text == "restart" {
			r.restart("b")
		}
		if got, errs := echo.CallAll(t.Context(), operator, []string{"a", "b"}, text); got[0] != text || got[1] != text {
			t.Fatal(errs)
		}
	}
	if first, second, repeat := r.sizes[0], r.sizes[1], r.sizes[3]; r.served.Load() != 8 || len(r.sizes) != 5 || second > 100 || first < 400 || repeat < 400 {
		t.Errorf("%d calls were served, with letters of %v bytes", r.served.Load(), r.sizes)
	}
}

func TestARelayCanAlterNoBitUnnoticed(t *testing.T) {
	r := newRelay(t)
	credentials := r.issue("")
	for _, warm := range []bool{false, true} {
		for _, meddle := range []*func([]byte) []byte{&r.onLetter, &r.onAnswer} {
			honest := *meddle
			for at, within := 0, true; within; at++ {
				operator := r.as(credentials)
				if warm {
					_, _ = echo.Call(t.Context(), operator, "a", "")
				}
				within, *meddle = false, func(data []byte) []byte {
					if at < len(data) {
						within, data[at] = true, data[at]^1<<(at%8)
					}
					return data
				}
				got, err := echo.Call(t.Context(), operator, "a", "hello")
				if *meddle = honest; within && err == nil || got != "" && within {
					t.Fatalf("with byte %d altered, the call gave %q and %v", at, got, err)
				}
			}
		}
	}
}

func TestARelayCanPassForNobody(t *testing.T) {
	r := newRelay(t)
	operator, ctx := r.as(r.issue("")), t.Context()
	_, err := echo.Call(ctx, r.as(r.issue("b")), "a", "")
	wantFailure(t, err, `"b" may not call`)
	_, err = echo.Call(ctx, r.as(newAuthority(t).issue("")), "a", "")
	wantFailure(t, err, "does not accept this sender's credentials")
	_, err = echo.Call(ctx, Sealed{Keys: letter.NewKeyring(r.issue(""), Protocol+1), Post: r}, "a", "")
	wantFailure(t, err, "run one version")

	// Node b answers what was meant for a: a letter for all, and one for a alone.
	own := r.keys["a"]
	r.keys["a"], r.keys["c"] = r.keys["b"], letter.NewKeyring(r.issue("c"), Protocol)
	_, errs := echo.CallAll(ctx, operator, []string{"a", "c"}, "")
	wantFailure(t, errs[0], `it is that of "b"`)
	served := r.served.Load()
	_, err = echo.Call(ctx, operator, "a", "")
	wantFailure(t, err, "altered")
	r.keys["a"] = own

	// An old letter goes in the place of a new one, and then an old answer.
	var oldLetter, oldAnswer []byte
	r.onLetter = func(data []byte) []byte { oldLetter = slices.Clone(data); return data }
	r.onAnswer = func(data []byte) []byte { oldAnswer = slices.Clone(data); return data }
	for range 2 {
		_, _ = echo.Call(ctx, operator, "a", "old")
	}
	r.onAnswer, r.onLetter = func([]byte) []byte { return oldAnswer }, func([]byte) []byte { return oldLetter }
	_, err = echo.Call(ctx, operator, "a", "new")
	if wantFailure(t, err, "altered or repeated"); r.served.Load() != served+2 {
		t.Errorf("%d letters were served, of which 2 were new and for their node", r.served.Load()-served)
	}
}

func FuzzALetter(f *testing.F) {
	f.Add([]byte{Protocol, 1, 2, 3, 4, 5, 6, 7, 8, 0})
	f.Add([]byte{1, 200})
	f.Fuzz(func(t *testing.T, data []byte) {
		r := newRelay(t)
		r.onLetter = func([]byte) []byte { return data }
		r.onAnswer = r.onLetter
		if _, err := echo.Call(t.Context(), r.as(r.issue("")), "a", ""); err == nil || r.served.Load() > 0 {
			t.Errorf("%q passes for a letter or its answer", data)
		}
	})
}
