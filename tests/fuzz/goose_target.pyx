"""The GOOSE decoder and subscriber, with a way back to the same state for every input."""

include "ampturn/goose/subscribe.pyx"
include "frames.pxi"

from libc.math cimport isfinite


cdef class Target(Subscriber):
    def run(self, bytes data):
        cdef Subscriptions state = self.state
        cdef Span rest = Span(<uint8_t*>data + 1, len(data) - 1), frame = Span(NULL, 0)
        cdef int64_t now_ns = 0
        cdef int i, modes = data[0]
        state.accept_test, state.accept_simulated = modes & 1, modes & 2
        while next_frame(&rest, &frame, &now_ns):
            subscriber_push(&state, frame.data, frame.size, now_ns)
            for i in range(state.input_count):
                assert isfinite(state.inputs[i].value)
            if modes & 4 and frame.size and not rest.size:
                try:
                    decode(<uint8_t[:frame.size]>frame.data)
                except WireError:
                    pass
