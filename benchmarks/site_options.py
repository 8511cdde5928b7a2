"""A site of 200 components in eight areas, and forty options that could mend it."""

from collections.abc import Iterator

AREAS, LOADS = 8, 10
COLUMNS = "source,target,resource,demand"


def rows() -> Iterator[str]:
    """Each area has two trains of one transformer, and the plant needs every area."""
    yield COLUMNS
    yield from ("grid,intake,power,", "intake,main,power,", "river,screen,water,")
    yield from ("screen,header,water,", "main,compressor,power,", "compressor,receiver,air,")
    for area in range(AREAS):
        yield from (f"main,transformer{area},power,", f"transformer{area},board{area},power,")
        yield from (f"board{area},plc{area},power,", f"header,cooler{area},water,")
        for load in range(LOADS):
            drive, unit = f"drive{area}x{load}", f"unit{area}x{load}"
            yield from (f"board{area},{drive},power,", f"plc{area},{drive},command,")
            yield from (f"{drive},{unit},torque,", f"cooler{area},{unit},cooling,")
            yield from (f"receiver,{unit},air,", f"{unit},plant,product{area},{LOADS - 1}")


def options() -> Iterator[str]:
    yield f"option,cost,{COLUMNS}"
    for name, cost, some in _options():
        yield from (f"{name},{cost},{row}," for row in some)


def _options() -> Iterator[tuple[str, int, list[str]]]:
    units = [f"unit{area}x{load}" for area in range(AREAS) for load in range(LOADS)]
    yield "second intake", 150, ["grid2,intake2,power", "intake2,main,power"]
    yield "second main", 260, ["diesel,main2,power"]
    yield "borehole", 120, ["borehole,header2,water"]
    yield "second screen", 45, ["river,screen2,water", "screen2,header,water"]
    air = [f"receiver2,{unit},air" for unit in units]
    yield "second receiver", 60, ["compressor,receiver2,air", *air]
    yield "second compressor", 70, ["main2,compressor2,power", "compressor2,receiver2,air"]
    yield "engine compressor", 110, ["engine compressor,receiver2,air"]
    yield "compressor tie", 15, ["main2,compressor,power"]
    for area in range(AREAS):
        drives = [f"drive{area}x{load}" for load in range(LOADS)]
        board, plc, cooler = (f"{name}{area}b" for name in ("board", "plc", "cooler"))
        fed = [f"{board},{drive},power" for drive in drives]
        yield f"board {area}", 50 + 3 * area, [f"main2,{board},power", *fed]
        commands = [f"{plc},{drive},command" for drive in drives]
        yield f"plc {area}", 20 + area, [f"{board},{plc},power", *commands]
        cooled = [f"{cooler},unit{area}x{load},cooling" for load in range(LOADS)]
        yield f"cooler {area}", 30 + area, [f"header2,{cooler},water", *cooled]
        yield f"generator {area}", 25 + 4 * area, [f"generator{area},{board},power"]
