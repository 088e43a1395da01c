from ampturn.sv.message import Sample

def decode(frame: bytes | bytearray | memoryview) -> list[Sample]:
    """The ASDUs of a frame; none if it is not SV. Raises WireError if it is malformed."""
