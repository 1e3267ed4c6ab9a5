"""Each law and clause that the solvers use, as a short plain function; and a plain, slow solver for each fast one."""

__all__: list[str] = []
