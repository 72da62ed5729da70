from contracting.local import *  # noqa: F403
