"""The precision that a network design will give, and where its pointings are best spent."""
