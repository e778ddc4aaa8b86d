"""The one home of every rule and of the objective, as kernels."""
