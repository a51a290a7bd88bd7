"""What maxgrowth.plot and the commands draw with."""
