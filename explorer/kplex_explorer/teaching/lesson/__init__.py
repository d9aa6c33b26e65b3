"""The live picture on each page of the lesson. Importing these modules loads numba."""
