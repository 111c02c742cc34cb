-- One row for each attempt that this agent has claimed. Rows stay, so none is burned twice.
create table burn (
  job text not null,
  volume integer not null,
  copy_number integer not null,
  attempt integer not null,
  -- What is about to be written, as JSON. Set before the first write to the disc.
  intent text,
  -- The result as its event, which carries a version.
  result_event text,
  -- Whether archive-service has the result.
  recorded boolean not null,
  primary key (job, volume, copy_number, attempt)
);
