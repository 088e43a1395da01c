"""The SV decoder and aligner, with a way back to the same state for every input."""

include "ampturn/sv/align.pyx"
include "ampturn/sv/decode.pyx"
include "frames.pxi"

from libc.math cimport isfinite


cdef class Target(Aligner):
    cdef Alignment kept
    cdef list kept_blocks

    def keep(self):
        self.kept = self.state
        self.kept_blocks = [(<char*>self.state.streams)[:self.state.stream_count * sizeof(Stream)]] + [
            (<char*>self.state.streams[i].slots)[:(self.state.streams[i].mask + 1) * sizeof(Slot)]
            for i in range(self.state.stream_count)
        ]

    cdef restore(self):
        cdef bytes block
        cdef int i
        self.state = self.kept
        for i, block in enumerate(self.kept_blocks):
            memcpy(<void*>self.state.streams[i - 1].slots if i else <void*>self.state.streams, <char*>block, len(block))

    def run(self, bytes data):
        cdef Alignment* aligner = &self.state
        cdef Span rest = Span(<uint8_t*>data + 1, len(data) - 1), frame = Span(NULL, 0)
        cdef int64_t now_ns = self.kept.caller_ns, last_index = self.kept.index
        cdef int i, modes = data[0]
        self.restore()
        aligner.accept_test, aligner.accept_simulated = modes & 1, modes & 2
        while next_frame(&rest, &frame, &now_ns):
            aligner_push(aligner, frame.data, frame.size, now_ns)
            while aligner_pull(aligner, now_ns):
                assert aligner.index > last_index
                last_index = aligner.index
                for i in range(aligner.width):
                    assert isfinite(aligner.samples[i])
            if modes & 4 and frame.size and not rest.size:
                try:
                    decode(<uint8_t[:frame.size]>frame.data)
                except WireError:
                    pass
