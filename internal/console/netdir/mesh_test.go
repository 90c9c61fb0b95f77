package netdir

import (
	"reflect"
	"testing"
	"time"

	"example.com/torpor/internal/contract/config"
)

func TestAStoredMeshOpens(t *testing.T) {
	dir, err := Open("testdata/v1-mesh")
	if err != nil {
		t.Fatal(err)
	}
	if want := (&Mesh{1500 * time.Millisecond, []string{"1"}, []string{"1"}}); !reflect.DeepEqual(dir.Mesh, want) {
		t.Errorf("got %+v", dir.Mesh)
	}
	node, err := config.Load(dir.Config(1))
	if err != nil || *node.Mesh != (config.Mesh{Period: config.Span(1500 * time.Millisecond), Gateway: true, Mains: true}) {
		t.Errorf("got %+v, %v", node, err)
	}
}
