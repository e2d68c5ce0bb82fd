"""A pack that was copied from an earlier release borrows the parts that have been added since."""

from pydantic import RootModel

from allocator.engine.files import PackFiles

ADDITIONS = "additions.yaml"


def with_additions(files: PackFiles) -> PackFiles:
    """The borrowed files become part of the pack, so the audit trail records them with it."""
    shipped, contents = PackFiles.shipped(), dict(files.contents)
    for paths in shipped.document(ADDITIONS).validate(RootModel[dict[str, list[str]]]).root.values():
        if paths[0] not in files.contents:
            borrowed = {name: text for name, text in shipped.contents.items() if name.startswith(tuple(paths))}
            contents = borrowed | contents
    return PackFiles(dict(sorted(contents.items())))
