"""Check claims by enumeration.

`instances` lists what a claim is tried on. `claims` runs a claim on one instance and answers its questions. `runs`
cuts the list into shards for workers, and adds up what they report. The modules beside them are the ways in.
"""
