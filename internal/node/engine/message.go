package engine

import (
	"encoding/binary"
	"errors"
	"math"

	"example.com/torpor/algos"
)

var errMalformedMessage = errors.New("malformed message")

// encodeMessage writes the tag, the channel and the words up to the last that is not zero, as varints.
func encodeMessage(message algos.Message) []byte {
	words := message.Words[:]
	for len(words) > 0 && words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	data := make([]byte, 0, 24)
	data = binary.AppendVarint(data, int64(message.Tag))
	data = binary.AppendVarint(data, int64(message.Channel))
	for _, word := range words {
		data = binary.AppendVarint(data, word)
	}
	return data
}

func decodeMessage(data []byte) (algos.Message, error) {
	var numbers [2 + len(algos.Words{})]int64
	for i := 0; len(data) > 0; i++ {
		number, size := binary.Varint(data)
		if size <= 0 || i == len(numbers) {
			return algos.Message{}, errMalformedMessage
		}
		numbers[i], data = number, data[size:]
	}
	if uint64(numbers[0]) > math.MaxUint16 || uint64(numbers[1]) > math.MaxUint32 {
		return algos.Message{}, errMalformedMessage
	}
	return algos.Message{Tag: algos.Tag(numbers[0]), Channel: uint32(numbers[1]), Words: algos.Words(numbers[2:])}, nil
}
