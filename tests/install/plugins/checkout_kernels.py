"""Lets an installed copy load the kernels that the checkout compiled from the same source.

Numba names a cache after the source's folder, so every copy would otherwise compile them again.
"""

from pathlib import Path

from numba.core.caching import UserProvidedCacheLocator

SHARED = Path(__file__).parents[3] / "shared"


class Locator(UserProvidedCacheLocator):
    @classmethod
    def get_suitable_cache_subpath(cls, py_file):
        return super().get_suitable_cache_subpath(SHARED / py_file.split("/site-packages/")[-1])
