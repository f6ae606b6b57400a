"""Kind `die`: the corrected cavity and the tool set for a powder-metal gear."""
