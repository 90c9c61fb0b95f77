package pki

import (
	"strings"
	"testing"
)

func network(t *testing.T) (operator, node *Credentials) {
	t.Helper()
	authority, err := NewAuthority()
	if err != nil {
		t.Fatal(err)
	}
	parse := func(pair KeyPair, err error) *Credentials {
		if err != nil {
			t.Fatal(err)
		}
		credentials, err := Parse(authority.Certificate, pair)
		if err != nil {
			t.Fatal(err)
		}
		return credentials
	}
	return parse(authority.IssueOperator()), parse(authority.IssueNode("operator"))
}

func TestOnlyThisNetworksOperatorCanSign(t *testing.T) {
	operator, node := network(t)
	stranger, _ := network(t)
	document := []byte("run")
	if err := node.VerifyOperator(operator.Sign(document)); err != nil {
		t.Error(err)
	}
	altered, borrowed := operator.Sign(document), node.Sign(document)
	altered.Document, borrowed.Certificate = []byte("ruin"), altered.Certificate
	for name, signed := range map[string]Signed{
		"a node called operator": node.Sign(document), "another network": stranger.Sign(document),
		"an altered document": altered, "a borrowed certificate": borrowed, "nothing": {},
	} {
		if node.VerifyOperator(signed) == nil {
			t.Errorf("accepted %s", name)
		}
	}
}

func TestTheOperatorIsNoNode(t *testing.T) {
	operator, node := network(t)
	if HolderOf(operator.Certificate.Leaf).IsNode {
		t.Error("the operator passes for a node")
	}
	if holder := HolderOf(node.Certificate.Leaf); holder != (Holder{Name: "operator", IsNode: true}) {
		t.Errorf("got %+v", holder)
	}
}

func TestMismatchedFilesAreRefused(t *testing.T) {
	ours, _ := NewAuthority()
	theirs, _ := NewAuthority()
	pair, _ := ours.IssueNode("a")
	other, _ := ours.IssueNode("b")
	if _, err := Parse(theirs.Certificate, pair); err == nil || !strings.Contains(err.Error(), "unknown authority") {
		t.Errorf("another network's authority: %v", err)
	}
	if _, err := Parse(ours.Certificate, KeyPair{Certificate: pair.Certificate, Key: other.Key}); err == nil {
		t.Error("accepted another node's key")
	}
}
