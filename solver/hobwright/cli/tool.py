def run() -> None:
    raise NotImplementedError


def profile() -> None:
    raise NotImplementedError


def cut() -> None:
    raise NotImplementedError


def derive() -> None:
    raise NotImplementedError
