"""A user's own algorithm."""

from numbers import Integral

from adversary.algorithms.online import OnlineAlgorithm
from adversary.core.errors import PluginError, excerpt
from adversary.core.instance import Instance
from adversary.plugins.blame import blamed


def run_plugin(name: str, plugin: object, instance: Instance) -> list[int]:
    """Feeds the arrivals to an object, or to a new one if `plugin` is a class."""
    if not isinstance(plugin, OnlineAlgorithm):
        raise PluginError(f"{name} is not an algorithm: it has no method color(self, interval)")
    colors = []
    with blamed(name):
        algorithm = plugin() if isinstance(plugin, type) else plugin
        for arrival, interval in enumerate(instance):
            color = algorithm.color(interval)
            if isinstance(color, bool) or not isinstance(color, Integral) or int(color) < 1:
                raise PluginError(f"{name} gave #{arrival} {interval} {excerpt(color)}, not a positive integer")
            colors.append(int(color))
    return colors
