// Package batch starts processes that share a few cores with many of their kind. Under the usual
// policy every packet makes its receiver preempt its sender, who had more to send.
package batch
