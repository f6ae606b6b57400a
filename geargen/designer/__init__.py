"""The local page of `geargen design`: a form for any kind, with its checks, its teeth and its model."""
