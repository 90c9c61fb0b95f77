// Package schemas reads what `ctl init` writes with the code of Kubernetes and of Compose v2.
// It is a module of its own, so that neither becomes a dependency of Torpor.
package schemas

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/compose-spec/compose-go/v2/cli"
	apps "k8s.io/api/apps/v1"
	core "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/validation"
	meta "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/serializer/json"
	"k8s.io/apimachinery/pkg/util/validation/field"
	"k8s.io/apimachinery/pkg/util/yaml"
)

// names form a path, in this order.
var names = []string{"007", "no", "$HOME ${X} $(Y)", `say "no": #1`, `back\`, "Zürich 東京 \U0001F600", "{{.}}", strings.Repeat("long ", 39) + "name"}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func run(t *testing.T, folder string, command ...string) {
	t.Helper()
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Env = folder, append(os.Environ(), "CGO_ENABLED=0")
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%q: %v\n%s", command, err, output)
	}
}

func write(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
}

// initNetwork returns the network's folder. Its name is torpor-net.
func initNetwork(t *testing.T, args ...string) string {
	home, edges := t.TempDir(), "source,target,weight\n"
	quote := func(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }
	for i := 1; i < len(names); i++ {
		edges += quote(names[i-1]) + "," + quote(names[i]) + ",1\n"
	}
	write(t, home+"/graph.csv", []byte(edges))
	write(t, home+"/hosts.csv", []byte("node,host\n007,worker-1\n"))
	run(t, "../..", "go", "build", "-o", home, "./cmd/ctl")
	run(t, home, append([]string{home + "/ctl", "init", "--graph", "graph.csv", "--net", "net"}, args...)...)
	return home + "/net"
}

func wantNames(t *testing.T, got []string) {
	t.Helper()
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(names))) {
		t.Errorf("the nodes are %q", got)
	}
}

func TestComposeV2LoadsTheProject(t *testing.T) {
	dir := initNetwork(t, "--target", "compose")
	options := must(cli.NewProjectOptions([]string{dir + "/compose.yaml"}, cli.WithEnvFiles(), cli.WithDotEnv))(t)
	project := must(options.LoadProject(t.Context()))(t)
	if project.Name != "torpor-net" || len(project.Services) != len(names)+2 {
		t.Errorf("got the project %s with %q", project.Name, project.ServiceNames())
	}
	var nodes []string
	for _, service := range project.Services {
		if name, isNode := service.Labels["torpor.node"]; isNode {
			nodes = append(nodes, name)
		}
		for _, port := range service.Ports {
			if port.HostIP != "127.0.0.1" {
				t.Errorf("%s publishes %+v", service.Name, port)
			}
		}
		for _, volume := range service.Volumes {
			if _, err := os.Stat(volume.Source); volume.Type == "bind" && (err != nil || !volume.ReadOnly) {
				t.Errorf("%s mounts %+v: %v", service.Name, volume, err)
			}
		}
	}
	wantNames(t, nodes)
}

// decodeAll refuses unknown and repeated fields, as `kubectl apply` does.
func decodeAll[T meta.Object](t *testing.T, path string) (objects []T) {
	scheme := runtime.NewScheme()
	if err := errors.Join(core.AddToScheme(scheme), apps.AddToScheme(scheme)); err != nil {
		t.Fatal(err)
	}
	decoder := json.NewSerializerWithOptions(json.DefaultMetaFactory, scheme, scheme, json.SerializerOptions{Yaml: true, Strict: true})
	text := must(os.ReadFile(path))(t)
	_, text, _ = bytes.Cut(text, []byte("\n")) // the comment
	for documents := yaml.NewYAMLReader(bufio.NewReader(bytes.NewReader(text))); ; {
		document, err := documents.Read()
		if errors.Is(err, io.EOF) {
			return objects
		}
		decoded, _, err := decoder.Decode(must(document, err)(t), nil, nil)
		object := must(decoded, err)(t).(T)
		if problems := validation.ValidateObjectMetaAccessor(object, true, validation.NameIsDNS1035Label, field.NewPath("metadata")); len(problems) > 0 {
			t.Error(problems)
		}
		objects = append(objects, object)
	}
}

func TestKubernetesObjectsDecodeStrictlyAndFitTogether(t *testing.T) {
	dir := initNetwork(t, "--target", "kubernetes", "--hosts", "hosts.csv", "--image", "registry.example:5000/torpor")
	service := decodeAll[*core.Service](t, dir+"/kubernetes/service.yaml")[0]
	secrets := decodeAll[*core.Secret](t, dir+"/kubernetes/secrets.yaml")
	sets := decodeAll[*apps.StatefulSet](t, dir+"/kubernetes/statefulsets.yaml")
	if service.Spec.ClusterIP != core.ClusterIPNone || !service.Spec.PublishNotReadyAddresses || len(secrets) != len(sets) {
		t.Fatalf("got %+v, and %d Secrets for %d StatefulSets", service.Spec, len(secrets), len(sets))
	}
	var nodes []string
	pods := map[string]string{}
	for _, set := range sets {
		name := set.Spec.Template.Annotations["torpor/node"]
		nodes, pods[name] = append(nodes, name), set.Name+"-0."+service.Name
		checkStatefulSet(t, set, service, sets)
		if host := set.Spec.Template.Spec.NodeSelector[core.LabelHostname]; (host == "worker-1") != (name == "007") {
			t.Errorf("%s is bound to %q", name, host)
		}
	}
	wantNames(t, nodes)

	for i, set := range sets {
		if mounted := set.Spec.Template.Spec.Volumes[0].Secret.SecretName; mounted != secrets[i].Name {
			t.Errorf("%s mounts %s", set.Name, mounted)
		}
		mount := t.TempDir()
		for name, data := range secrets[i].Data {
			write(t, filepath.Join(mount, name), data)
		}
		run(t, mount, dir+"/image/rootfs/noded", "--config", "node.yaml", "--check")
		var config struct {
			Name    string
			Overlay struct{ Advertise string }
			Links   []struct{ Peer, Address string }
		}
		if err := yaml.Unmarshal(secrets[i].Data["node.yaml"], &config); err != nil || config.Name != nodes[i] || config.Overlay.Advertise != set.Name+"-0:7003" {
			t.Errorf("%s has the config %+v: %v", set.Name, config, err)
		}
		for _, link := range config.Links {
			if want := fmt.Sprint(pods[link.Peer], ":7002"); link.Address != want {
				t.Errorf("%s dials %s, want %s", set.Name, link.Address, want)
			}
		}
	}
}

func checkStatefulSet(t *testing.T, set *apps.StatefulSet, service *core.Service, all []*apps.StatefulSet) {
	// The controller makes a label of the name and a hash, within 63 characters.
	const maxName = 52
	pod := set.Spec.Template
	if len(set.Name) > maxName || set.Spec.ServiceName != service.Name || !labels.SelectorFromSet(service.Spec.Selector).Matches(labels.Set(pod.Labels)) {
		t.Errorf("the Service would not name the pod of %s", set.Name)
	}
	for _, other := range all {
		if must(meta.LabelSelectorAsSelector(other.Spec.Selector))(t).Matches(labels.Set(pod.Labels)) != (other == set) {
			t.Errorf("the selector of %s is wrong about the pod of %s", other.Name, set.Name)
		}
	}
	noded := pod.Spec.Containers[0]
	for _, probe := range []*core.Probe{noded.StartupProbe, noded.LivenessProbe, noded.ReadinessProbe} {
		if !slices.ContainsFunc(noded.Ports, func(port core.ContainerPort) bool {
			return port.Name == probe.HTTPGet.Port.StrVal && port.ContainerPort == 7001
		}) {
			t.Errorf("%s probes %v", set.Name, probe.HTTPGet)
		}
	}
	if !strings.HasPrefix(noded.Image, "registry.example:5000/torpor:") || noded.Resources.Requests.Memory().IsZero() || *pod.Spec.SecurityContext.RunAsUser == 0 ||
		*pod.Spec.Volumes[0].Secret.DefaultMode != 0o440 || set.Spec.VolumeClaimTemplates[0].Name != noded.VolumeMounts[1].Name {
		t.Errorf("%s has the pod %+v", set.Name, pod.Spec)
	}
}
