"""What the user wrote, turned into frozen, typed and checked objects."""
