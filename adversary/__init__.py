"""Worst cases of FirstFit on intervals.

The public names are listed in `__init__.pyi`. Each is loaded on first use, so that importing this loads no solver.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
