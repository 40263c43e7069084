"""The inner loops of finding and checking proofs."""
