"""Made-up MPANs. The check digit is worked out here, so that the tests do not lean on the code that they try."""

WEIGHTS = (3, 5, 7, 13, 17, 19, 23, 29, 31, 37, 41, 43)


def with_check_digit(twelve):
    return twelve + str(sum(int(digit) * weight for digit, weight in zip(twelve, WEIGHTS, strict=True)) % 11 % 10)
