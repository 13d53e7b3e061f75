def mesh() -> None:
    raise NotImplementedError


def study() -> None:
    raise NotImplementedError
