"""Files held to the model: one gauge for each type of feature and of joint. Importing these modules loads the kernel."""
