"""The layers around an SV or GOOSE PDU: addresses, VLAN and HSR tags, APPID and the reserved words."""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ampturn.wire.ber cimport Span, read_u16, read_u32


cdef enum:
    ETHERTYPE_GOOSE = 0x88B8
    ETHERTYPE_SV = 0x88BA
    ETHERTYPE_VLAN = 0x8100
    ETHERTYPE_OUTER_VLAN = 0x88A8
    ETHERTYPE_HSR = 0x892F
    ANY = -1  # for an APPID, address or confRev that is not checked


cdef struct Envelope:
    int64_t destination
    int64_t source
    uint32_t ethertype
    int vlan_tag  # priority and id; -1 without a tag
    int appid
    bint simulated
    Span pdu  # to the end of the frame: padding and a PRP trailer may follow the PDU itself


cdef inline int64_t read_mac(const uint8_t* at) noexcept nogil:
    return <uint64_t>read_u16(at) << 32 | read_u32(at + 2)


cdef inline bint open_envelope(const uint8_t* frame, size_t size, Envelope* envelope) noexcept nogil:
    """False unless the frame is SV or GOOSE. The header's length is not used: publishers disagree on it."""
    cdef size_t at = 12
    envelope.vlan_tag = -1
    while True:
        if at + 10 > size:
            return False
        envelope.ethertype = read_u16(frame + at)
        if envelope.ethertype == ETHERTYPE_SV or envelope.ethertype == ETHERTYPE_GOOSE:
            break
        if envelope.ethertype == ETHERTYPE_VLAN or envelope.ethertype == ETHERTYPE_OUTER_VLAN:
            envelope.vlan_tag = read_u16(frame + at + 2)
            at += 4
        elif envelope.ethertype == ETHERTYPE_HSR:
            at += 6
        else:
            return False
    envelope.destination = read_mac(frame)
    envelope.source = read_mac(frame + 6)
    envelope.appid = read_u16(frame + at + 2)
    envelope.simulated = frame[at + 6] >> 7
    envelope.pdu.data = frame + at + 10
    envelope.pdu.size = size - at - 10
    return True


cdef inline bint is_addressed(const Envelope* envelope, int64_t destination, int appid) noexcept nogil:
    """A capture taken on all interfaces at once has no destination addresses."""
    if appid != ANY and appid != envelope.appid:
        return False
    return destination == ANY or destination == envelope.destination or envelope.destination == 0


cdef inline bint passes_simulation(bint simulated, bint allowed, bint* switched) noexcept nogil:
    """IEC 61850-7-1: under LPHD.Sim, the first simulated message shuts the real publisher out until Sim is cleared."""
    if simulated and allowed:
        switched[0] = True
    return simulated == switched[0]
