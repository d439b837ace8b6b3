# The downlink of the hrit-storm scenario, in gr-satellites' SatYAML.
name: fadecast HRIT
norad: 0 # no real satellite
data:
  VCDU: unknown
transmitters:
  downlink:
    frequency: 1694.1e+6
    modulation: BPSK
    baudrate: 927000
    framing: CCSDS Concatenated
    convolutional: CCSDS uninverted # invertC2: false
    precoding: differential # nrzm: true
    RS basis: dual
    RS interleaving: 4 # interleave: 4
    frame size: 892 # 223 bytes for each level of interleaving
    data: [VCDU]
