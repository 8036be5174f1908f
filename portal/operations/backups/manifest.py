"""A backup's manifest: its release, its migrations, and its tables with their checksums."""

import json
from dataclasses import asdict, dataclass
from zipfile import ZipFile

from sunconic.errors import InputError

FORMAT = 1
NAME = "manifest.json"


@dataclass(frozen=True)
class Table:
    name: str
    columns: list[str]
    rows: int
    sha256: str


@dataclass(frozen=True)
class Manifest:
    release: str
    created_at: str
    migrations: list[str]
    """The migrations that the site had applied, each as `app.name`."""
    tables: list[Table]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables)

    def write(self, archive: ZipFile) -> None:
        archive.writestr(NAME, json.dumps({"format": FORMAT, **asdict(self)}, indent=1))

    @classmethod
    def read(cls, archive: ZipFile) -> Manifest:
        try:
            found = json.loads(archive.read(NAME))
            if found["format"] <= FORMAT:
                tables = [Table(**table) for table in found["tables"]]
                return cls(found["release"], found["created_at"], found["migrations"], tables)
        except (KeyError, TypeError, ValueError) as error:
            raise InputError("it is not a backup of Sunconic") from error
        raise InputError("a later release of Sunconic made it. Upgrade this one first")


def member_of(table_name: str) -> str:
    """Return the path of a table's file within the ZIP."""
    return f"tables/{table_name}.jsonl"
