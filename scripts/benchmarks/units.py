from .programs import Programs


def measure(programs: Programs) -> str:
    raise NotImplementedError
