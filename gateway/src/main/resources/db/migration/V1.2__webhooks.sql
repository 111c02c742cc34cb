create table webhook (
  id text primary key,
  project text not null,
  url text not null,
  -- In the clear, since signing needs it.
  secret text not null,
  -- The numbers up to which the receiver has taken changesets, locks and ended locks.
  changeset bigint not null,
  taken bigint not null,
  ended bigint not null,
  tried bigint,
  result text,
  failures integer not null,
  -- No replica starts a delivery before this time.
  due bigint not null
);
