def page(sections, unfinished, versions):
    return ""
