-- One row for each attempt that this agent has claimed. Rows stay, so none is burned twice.
create table burn (
  job text not null,
  copy_number integer not null,
  attempt integer not null,
  -- Set before the first write to the disc.
  image_sectors bigint,
  image_sha256 text,
  -- The result as its event, which carries a version.
  result_event text,
  -- Whether archive-service has the result.
  recorded boolean not null,
  primary key (job, copy_number, attempt)
);
