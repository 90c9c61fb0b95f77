package api

import (
	"encoding/json"
	"sync"

	"github.com/hashicorp/go-msgpack/v2/codec"
)

// encoding is how a carrier writes requests and answers.
type encoding int

const (
	asJSON encoding = iota
	// compact is MessagePack without the names of fields, for links where every byte costs energy.
	// So a change to the fields of any request or answer needs a new [Protocol].
	compact
)

var messagePack = sync.OnceValue(func() *codec.MsgpackHandle {
	handle := &codec.MsgpackHandle{WriteExt: true, PositiveIntUnsigned: true}
	handle.StructToArray = true
	return handle
})

func encode[T any](enc encoding, document T) (body []byte, err error) {
	if enc == asJSON {
		return json.Marshal(document)
	}
	err = codec.NewEncoderBytes(&body, messagePack()).Encode(&document)
	return body, err
}

func decode[T any](enc encoding, body []byte) (document T, err error) {
	if enc == asJSON {
		err = json.Unmarshal(body, &document)
	} else {
		err = codec.NewDecoderBytes(body, messagePack()).Decode(&document)
	}
	return document, err
}
