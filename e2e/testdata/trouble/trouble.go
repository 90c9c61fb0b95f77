// Package trouble holds programs that make runs go wrong, for a test build of the catalog.
package trouble

import "example.com/torpor/algos"

// Chatter takes silence for an answer in every round, so any long stall loses a message.
var Chatter = algos.Program{Name: "trouble/chatter", Model: algos.Sleeping, Setup: nap, Main: func(node *algos.Node) algos.Output {
	heard := node.Kept()[0]
	for range 100 {
		node.SendAll(algos.Message{})
		heard += int64(len(node.Listen(node.Ports()...)))
	}
	return algos.Output{{Name: "heard", Value: algos.Int(heard)}}
}}

// nap is a setup that sleeps.
var nap = &algos.Setup{Key: "nap", Model: algos.Sleeping, Build: func(node *algos.Node) algos.Kept {
	node.SleepUntil(5)
	node.SendAll(algos.Message{})
	return algos.Kept{int64(len(node.Meet(node.Ports()...)))}
}}

// Panic fails at one node while the others carry on.
var Panic = algos.Program{Name: "trouble/panic", Model: algos.Sleeping, Main: func(node *algos.Node) algos.Output {
	node.Await(3, node.Ports()...)
	if node.ID() == 1 {
		panic("on purpose")
	}
	node.Await(algos.Never, node.Ports()...)
	return nil
}}

// Deadlock has all nodes wait for one another.
var Deadlock = algos.Program{Name: "trouble/deadlock", Main: func(node *algos.Node) algos.Output {
	node.Await(algos.Never, node.Ports()...)
	return nil
}}

// StoodUp meets a neighbour that has already gone.
var StoodUp = algos.Program{Name: "trouble/stood-up", Model: algos.Sleeping, Main: func(node *algos.Node) algos.Output {
	if node.ID() == 0 {
		node.SleepUntil(20)
		node.Meet(0)
	}
	return nil
}}

// Sulk sleeps for days if it misses its one message, so only an audit can tell that it did.
var Sulk = algos.Program{Name: "trouble/sulk", Model: algos.Sleeping, Main: func(node *algos.Node) algos.Output {
	node.Listen()
	node.SleepUntil(30)
	if node.ID() == 1 {
		node.Send(0, algos.Message{})
	} else if len(node.Listen(0)) == 0 {
		node.SleepUntil(1 << 30)
		node.Listen()
	}
	return nil
}}

// Mob has every node send its whole allowance to node 0.
var Mob = algos.Program{Name: "trouble/mob", Model: algos.Hybrid, Main: func(node *algos.Node) algos.Output {
	for range algos.GlobalCap(node.N()) {
		node.SendGlobal(0, algos.Message{})
	}
	node.Listen()
	return nil
}}

// Murmur and Hubbub talk for ever and put up with silence, so only the runtime can tell that a link is cut.
var (
	Murmur = algos.Program{Name: "trouble/murmur", Model: algos.Sleeping, Main: talk}
	Hubbub = algos.Program{Name: "trouble/hubbub", Model: algos.Hybrid, Main: talk}
)

func talk(node *algos.Node) algos.Output {
	for {
		node.SendAll(algos.Message{})
		node.Listen(node.Ports()...)
	}
}
