def method_error(*a):
    return 0.0
