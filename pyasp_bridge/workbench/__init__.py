"""Check claims by enumeration.

`sources` lists instances, smallest first. `judge` runs a claim on one of them and puts its questions to `truth`.
`run` cuts the list into shards for `workers`, and adds up what they report.
"""
