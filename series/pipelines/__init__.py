"""The short pipelines that join the algorithms, one for each job."""
