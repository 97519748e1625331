"""The stakeout routine."""
