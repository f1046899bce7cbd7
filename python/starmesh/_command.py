"""The command `starmesh`, on the Spark that PySpark holds."""

import importlib.util
import os
import re
import shutil
import sys
from pathlib import Path
from typing import NoReturn

from starmesh._session import LIB, jars


def main() -> NoReturn:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        _fail("Java 17 or later is needed; install it, or set JAVA_HOME", 1)
    pyspark = importlib.util.find_spec("pyspark")
    spark = Path(pyspark.origin).parent if pyspark and pyspark.origin else None
    if spark is None or not (spark / "jars").is_dir():
        _fail("Spark's jars are missing; install the package pyspark, not only pyspark-client", 1)

    heap = os.environ.get("STARMESH_HEAP")
    if heap and not re.fullmatch(r"[1-9][0-9]*[gGmM]", heap):
        _fail(f"STARMESH_HEAP is '{heap}'; give a size such as 2g", 2)
    options = [f"@{LIB / 'jvm.options'}", f"@{LIB / 'speed.options'}", f"-Dstarmesh.lib={LIB}"]
    options.append(f"-Xmx{heap}" if heap else "-XX:MaxRAMPercentage=60")
    if "--verbose" not in sys.argv:
        options.append(f"-Dlog4j2.configurationFile={(LIB.parent / 'quiet.properties').as_uri()}")
    if sys.stderr.isatty():
        options.append("-Dstarmesh.terminal=true")
    options += os.environ.get("STARMESH_JAVA_OPTS", "").split()

    further = [os.environ.get(name, "") for name in ("HADOOP_CONF_DIR", "STARMESH_CLASSPATH")]
    classpath = os.pathsep.join([*jars(), str(spark / "jars" / "*"), *filter(None, further)])
    scala = "2.12" if any(spark.glob("jars/spark-core_2.12-*")) else "2.13"
    environment = {"SPARK_LOCAL_IP": "127.0.0.1", **os.environ, "SPARK_HOME": str(spark), "SPARK_SCALA_VERSION": scala}
    os.execve(java, [java, *options, "-cp", classpath, "org.starmesh.internal.cli.Main", *sys.argv[1:]], environment)


def _fail(message: str, status: int) -> NoReturn:
    print(f"starmesh: {message}", file=sys.stderr)
    sys.exit(status)
