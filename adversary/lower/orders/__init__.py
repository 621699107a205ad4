"""The worst arrival order of given intervals or vertices."""
