"""What screens are built from: base classes, forms, dialogs, keys and widgets."""
