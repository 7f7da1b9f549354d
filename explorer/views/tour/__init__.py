"""The guided tour on screen."""
