def ripple() -> None:
    raise NotImplementedError
