package deploy

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"

	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/safefile"
)

func (*deployment) planCompose(n node) netdir.Plan { return containerPlan(n, n.Service(), n.Service()) }

func (d *deployment) addCompose() (err error) {
	v := d.view()
	if v.Owner, err = d.ownNodeFolders(); err != nil {
		return err
	}
	v.Image = d.Name + ":" + d.imageTag(v.Owner)
	d.add("monitoring/grafana/dashboards.yml", asset("templates/grafana-dashboards.yml"), publicMode)
	d.result.Steps = []string{
		fmt.Sprintf("%s -f %s up -d", composeCommand(), d.argument("compose.yaml")),
		"ctl status --net " + d.argument(""),
		"# the dashboards are at http://127.0.0.1:3000",
	}
	return errors.Join(d.nameProject(), d.render("monitoring/grafana/datasources.yml", "grafana-datasources.yml", v, publicMode),
		d.render("compose.yaml", "compose.yaml", v, publicMode))
}

// composeCommand prefers the standalone program, since wherever that is installed it works.
func composeCommand() string {
	if _, err := exec.LookPath("docker-compose"); err == nil {
		return "docker-compose"
	}
	return "docker compose"
}

// nameProject uses .env, because docker-compose 1.29 refuses a name in the file itself. From then on .env is the operator's.
func (d *deployment) nameProject() error {
	path := filepath.Join(d.path, ".env")
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return safefile.Write(path, fmt.Appendf(nil, "COMPOSE_PROJECT_NAME=%s\nTORPOR_PROMETHEUS_PORT=9090\nTORPOR_GRAFANA_PORT=3000\n", d.Name), publicMode)
}

// checkMonitoringPorts keeps the nodes off the ports of Prometheus and Grafana, which an existing .env may have moved.
func (d *deployment) checkMonitoringPorts() error {
	env, _ := os.ReadFile(filepath.Join(d.path, ".env")) // without one, the defaults hold
	last := d.Port + d.graph.N()*portsPerNode - 1
	for _, service := range []struct {
		name string
		port int
	}{{"Prometheus", 9090}, {"Grafana", 3000}} {
		setting := regexp.MustCompile(`(?m)^TORPOR_` + strings.ToUpper(service.name) + `_PORT=["']?(\d{1,5})`)
		for _, match := range setting.FindAllSubmatch(env, -1) {
			service.port, _ = strconv.Atoi(string(match[1]))
		}
		if d.Port <= service.port && service.port <= last {
			return fmt.Errorf("the nodes would take ports %d to %d, and %s has %d; choose another --port", d.Port, last, service.name, service.port)
		}
	}
	return nil
}

// ownNodeFolders returns the user:group that the containers must run as to read keys of mode 0600:
// the folders' owner. Root's folders pass to the image's user instead, so that no container runs as root.
func (d *deployment) ownNodeFolders() (string, error) {
	info, err := os.Stat(d.dir.File(0, ""))
	if err != nil {
		return "", err
	}
	stat := info.Sys().(*syscall.Stat_t)
	user, group := int(stat.Uid), int(stat.Gid)
	if user == 0 {
		user, group = imageUser, imageUser
	}
	for id := 0; id < len(d.nodes) && os.Geteuid() == 0; id++ {
		for _, name := range append(netdir.NodeFiles(), "") {
			if err := os.Lchown(d.dir.File(id, name), user, group); err != nil {
				return "", fmt.Errorf("%w; run ctl init as another user than root, or on another file system", err)
			}
		}
	}
	return fmt.Sprintf("%d:%d", user, group), nil
}
