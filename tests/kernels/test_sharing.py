from tripsmith.kernels.marks import Kernel
from tripsmith.kernels.sharing import in_turn


def kernels():
    def first():
        pass

    def between():
        first()

    def caller():
        between()

    def apart():
        pass

    first, between = Kernel(first, is_inline=False), Kernel(between, is_inline=True)
    return [first, Kernel(caller, is_inline=False), Kernel(apart, is_inline=False)]


def test_a_kernel_that_another_has_taken_is_put_off_and_so_are_its_callers(tmp_path):
    theirs = in_turn(kernels(), tmp_path)
    assert next(theirs).__name__ == "first"
    order = []
    for each in in_turn(kernels(), tmp_path):
        order.append(each.__name__)
        each.run = print
        theirs.close()
    assert order == ["apart", "first", "caller"]
