"""The public site and its API, over the catalogue of data sets."""
