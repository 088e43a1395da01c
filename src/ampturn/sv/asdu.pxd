"""The savPdu of IEC 61850-9-2, read in place."""

from libc.stdint cimport uint32_t, uint64_t

from ampturn.wire.ber cimport Span, ber_next, span_unsigned


cdef struct Asdu:
    Span sv_id
    Span data
    int count  # smpCnt
    int synch  # smpSynch; 0 if absent
    int rate  # smpRate; 0 if absent
    int rate_mode  # smpMod
    uint32_t conf_rev
    uint64_t grandmaster  # gmIdentity; 0 if absent


cdef inline bint find_asdus(Span pdu, Span* asdus) noexcept nogil:
    cdef Span fields
    cdef int tag = 0
    if ber_next(&pdu, &fields) != 0x60:
        return False
    while tag >= 0 and tag != 0xA2:
        tag = ber_next(&fields, asdus)
    return tag >= 0


cdef inline bint next_asdu(Span* asdus, Asdu* asdu) noexcept nogil:
    """False if it is malformed. Fields that later editions add are passed over."""
    cdef Span fields, value
    cdef int tag
    if ber_next(asdus, &fields) != 0x30:
        return False
    asdu.sv_id.data = asdu.data.data = NULL
    asdu.sv_id.size = asdu.data.size = 0
    asdu.count = -1
    asdu.synch = asdu.rate = asdu.rate_mode = asdu.conf_rev = asdu.grandmaster = 0
    while fields.size:
        tag = ber_next(&fields, &value)
        if tag < 0:
            return False
        if tag == 0x80:
            asdu.sv_id = value
        elif tag == 0x82 and 1 <= value.size <= 4:
            asdu.count = <int>min(span_unsigned(value), <uint64_t>0xFFFF)
        elif tag == 0x83:
            asdu.conf_rev = <uint32_t>span_unsigned(value)
        elif tag == 0x85:
            asdu.synch = span_unsigned(value) & 0xFF
        elif tag == 0x86:
            asdu.rate = span_unsigned(value) & 0xFFFF
        elif tag == 0x87:
            asdu.data = value
        elif tag == 0x88:
            asdu.rate_mode = span_unsigned(value) & 0xFF
        elif tag == 0x89:
            asdu.grandmaster = span_unsigned(value)
    return asdu.sv_id.data != NULL and asdu.data.data != NULL and asdu.count >= 0
