"""Kind `mold-adjust`: the geared drive that moves an injection machine's rear platen along its tie bars.

A geared motor turns pinion E, which drives C. C and D share a shaft; D drives the ring B, and B turns four gears A,
each of which is also the nut on its tie bar. The bars run along Z, the gears stand on the platen's face at z = 0, and
the platen lies below.
"""
