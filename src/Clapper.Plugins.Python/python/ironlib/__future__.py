"""The features that IronPython's compiler accepts. All are always on, so the names only need to exist."""

__all__ = [
    "absolute_import", "division", "generators", "nested_scopes", "print_function", "unicode_literals",
    "with_statement",
]

absolute_import = division = generators = nested_scopes = print_function = unicode_literals = with_statement = object()
