package deploy

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"strings"

	"example.com/torpor/internal/console/netdir"
)

// Pod is the one pod of the node's StatefulSet.
func (n node) Pod() string { return n.Service() + "-0" }

// planKubernetes leaves out the cluster's domain, which a pod's search path supplies. A pod's bare name is in
// its own /etc/hosts, whereas the name server learns of it late, and may still give its predecessor's address.
func (d *deployment) planKubernetes(n node) netdir.Plan {
	return containerPlan(n, n.Pod()+"."+d.Name, n.Pod())
}

func (d *deployment) addKubernetes() error {
	v := d.view()
	v.Owner = fmt.Sprint(imageUser)
	if v.Image = cmp.Or(d.Image, d.Name); !strings.Contains(path.Base(v.Image), ":") {
		v.Image += ":" + d.imageTag(v.Owner)
	} else if old := d.Written[imageDaemon]; old != "" && old != digest(d.daemon.data) {
		d.warn("noded has changed, but pods are replaced only if the tag of %s is new; give --image without a tag to leave that to ctl", v.Image)
	}
	publish := "docker push " + v.Image
	if d.Image == "" {
		publish = "# load that image into the cluster, or run ctl init again with --image REGISTRY/NAME to push it"
	}
	d.result.Steps = []string{
		fmt.Sprintf("docker build --platform linux/%s -t %s %s", v.Arch, v.Image, d.argument("image")),
		publish,
		fmt.Sprintf("kubectl get namespace %s || kubectl create namespace %[1]s", d.Name),
		"kubectl apply -f " + d.argument("kubernetes"),
		d.argument("kubernetes/forward.sh") + " &",
		"ctl status --net " + d.argument(""),
	}
	return errors.Join(
		d.render("kubernetes/secrets.yaml", "secrets.yaml", v, secretMode),
		d.render("kubernetes/service.yaml", "service.yaml", v, publicMode),
		d.render("kubernetes/statefulsets.yaml", "statefulsets.yaml", v, publicMode),
		d.render("kubernetes/forward.sh", "forward.sh", v, programMode))
}
