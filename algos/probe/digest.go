// Package probe holds programs that test a network instead of computing something.
// Each node outputs a digest of all that it received, and what it sends depends on
// its digest, so one message wrongly lost or heard changes outputs far away.
package probe

import "example.com/torpor/algos"

var rounds = algos.Param{Name: "rounds", Usage: "how many rounds to run (default: 100)", Kind: algos.Count, Default: 100}

func estimateRounds(know algos.Knowledge) int64 { return know.Params.Get(rounds) }

// digest is a running hash. It is not cryptographic.
type digest uint64

// with returns the digest after one more number, by SplitMix64's finalizer.
func (d digest) with(number int64) digest {
	x := uint64(d) + uint64(number) + 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return digest(x ^ x>>31)
}

// message fills every bit of a message, so that it tests the wire format too.
func (d digest) message(port int) algos.Message {
	d = d.with(int64(port))
	message := algos.Message{Tag: algos.Tag(d), Channel: uint32(d >> 32)}
	for i := range message.Words {
		message.Words[i] = int64(d.with(int64(i)))
	}
	return message
}

func (d *digest) absorb(round int64, inbox []algos.Envelope) {
	for _, in := range inbox {
		*d = d.with(round).with(int64(in.Port)).with(int64(in.Tag)).with(int64(in.Channel))
		for _, word := range in.Words {
			*d = d.with(word)
		}
	}
}

// output keeps 53 bits, which every JSON reader holds exactly.
func (d digest) output() algos.Output {
	return algos.Output{{Name: "digest", Value: algos.Int(int64(d >> 11))}}
}
