"""The kinds of question. Each is `KIND` in the module of that name, and a table of that name in a plan."""

from importlib import import_module

from adversary.campaigns.kinds.question import CampaignQuestion

KINDS: dict[str, type[CampaignQuestion]] = {
    name: import_module(f"{__package__}.{name}").KIND for name in ("search", "prove", "ratio")
}
