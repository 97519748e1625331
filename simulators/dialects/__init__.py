"""Each make's protocol, from the instrument's side."""
