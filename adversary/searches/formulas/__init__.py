"""A question as formulas that are solved elsewhere: in the parts of a campaign, or by outside tools."""
