# What the kernel is told besides samples. The caller writes it between steps.

cdef struct Controls:
    bint blocked  # elements measure and start, but none operates
    bint external_trip  # sudden pressure
    bint tap_valid
    double tap_position  # steps from the middle
    unsigned int breakers_open  # one bit for each CT set
    bint freeze_learning
