package route

import (
	"example.com/torpor/algos"
	"example.com/torpor/algos/internal/block"
)

// cargo holds at most one value for each part whose tree passes through a node.
// Most nodes relay nothing, so their own part's value stays out of the map.
type cargo struct {
	part    int64
	own     algos.Words
	hasOwn  bool
	relayed map[int64]algos.Words
}

func (c *cargo) get(part int64) (algos.Words, bool) {
	if part == c.part {
		return c.own, c.hasOwn
	}
	value, ok := c.relayed[part]
	return value, ok
}

func (c *cargo) put(part int64, value algos.Words) {
	switch {
	case part == c.part:
		c.own, c.hasOwn = value, true
	case c.relayed == nil:
		c.relayed = map[int64]algos.Words{part: value}
	default:
		c.relayed[part] = value
	}
}

func (c *cargo) take(in algos.Envelope) { c.put(int64(in.Channel), in.Words) }

func (c *cargo) add(in algos.Envelope, combine block.Combine) {
	part, value := int64(in.Channel), in.Words
	if earlier, ok := c.get(part); ok {
		value = combine(earlier, value)
	}
	c.put(part, value)
}

// send stays silent if there is no value for the hop's part.
func (c *cargo) send(node *algos.Node, hop Hop) {
	if value, ok := c.get(hop.Part); ok {
		node.Send(hop.Port, algos.Message{Channel: uint32(hop.Part), Words: value})
	}
}

func (c *cargo) lacks(hop Hop) bool {
	_, ok := c.get(hop.Part)
	return !ok
}
