-- Version N.0 is this library's, and N.1 and up are the service's own.
create table outbox (
  id text primary key,
  created bigint not null,
  topic text not null,
  event_key text not null,
  payload text not null,
  -- The W3C traceparent of the request that made it, or empty.
  trace text not null
);
create index outbox_by_age on outbox (created);
