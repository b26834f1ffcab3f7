"""Make a kernel add to each figure's output a record of what it draws.

IPython runs this file first when ``PYTHONSTARTUP`` names it, as `make notebooks` and `make test`
do. It runs in the notebook's own namespace, and leaves no name there.
"""


def _record_figures() -> None:
    import gc
    import runpy
    from pathlib import Path

    from IPython import get_ipython

    gc.set_threshold(50_000)  # as runner.py does, which has no say in nbval's kernels
    drawing = runpy.run_path(str(Path(__file__).with_name("drawing.py")))
    get_ipython().display_formatter.mimebundle_formatter.for_type(  # type: ignore[union-attr]
        drawing["Figure"], lambda figure: ({}, {drawing["KEY"]: drawing["record"](figure)})
    )


_record_figures()
del _record_figures
