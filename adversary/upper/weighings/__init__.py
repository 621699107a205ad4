"""The search for weighings. docs/proofs/weighings.md says why they are a proof."""
