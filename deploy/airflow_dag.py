"""A nightly mesh for Airflow 3. The worker needs spark-submit, and Starmesh's archive unpacked in /opt/starmesh."""

from datetime import datetime, timedelta, timezone

from airflow.providers.standard.operators.bash import BashOperator
from airflow.sdk import DAG

# The paths reach the command as variables, so that the shell never takes them for code.
COMMAND = """
/opt/starmesh/deploy/starmesh-submit --master yarn -- \
  mesh "$POINTS" "$MESH" --report "$REPORT" --overwrite --skip-unchanged --require max-holes=100
"""

with DAG(
    dag_id="starmesh",
    schedule="0 2 * * *",
    start_date=datetime(2026, 1, 1, tzinfo=timezone.utc),
    catchup=False,
    max_active_runs=1,
):
    BashOperator(
        task_id="mesh",
        bash_command=COMMAND,
        env={
            "POINTS": "hdfs:///survey/points",
            "MESH": "hdfs:///survey/mesh.parquet",
            "REPORT": "hdfs:///survey/mesh.html",
        },
        append_env=True,
        retries=1,
        execution_timeout=timedelta(hours=4),
    )
