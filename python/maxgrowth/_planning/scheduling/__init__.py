"""From a Plan to its Schedule."""
