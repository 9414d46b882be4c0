"""Resolve Neo4j's jars with Maven and print the list that the private server is built from.

    python scripts/lock_jars.py 5.26.30 5.24.0 > graphsanction/server/jars.txt

The arguments are the versions of Neo4j and of its Browser. Needs `mvn`.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from graphsanction.checksum import sha256

POM = """<project><modelVersion>4.0.0</modelVersion>
<groupId>local</groupId><artifactId>jars</artifactId><version>1</version><dependencies>
<dependency><groupId>org.neo4j</groupId><artifactId>neo4j</artifactId>
<version>{0}</version></dependency>
<dependency><groupId>org.neo4j.client</groupId><artifactId>neo4j-browser</artifactId>
<version>{1}</version></dependency>
</dependencies></project>"""


def main(neo4j: str, browser: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pom.xml").write_text(POM.format(neo4j, browser))
        copy = ["dependency:copy-dependencies", "-DincludeScope=runtime", "-DoutputDirectory=lib"]
        command = ["mvn", "-q", "-B", *copy, "-Dmdep.useRepositoryLayout=true"]
        subprocess.run(command, cwd=folder, check=True, stdout=sys.stderr)
        print("# SHA-256, bytes, group:artifact:version:classifier. Made by scripts/lock_jars.py.")
        for jar in sorted(Path(folder, "lib").rglob("*.jar")):
            *group, artifact, version, _ = jar.relative_to(Path(folder, "lib")).parts
            classifier = jar.stem.removeprefix(f"{artifact}-{version}").lstrip("-")
            coordinates = ":".join([".".join(group), artifact, version, classifier])
            print(sha256(jar), jar.stat().st_size, coordinates)


if __name__ == "__main__":
    main(*sys.argv[1:])
