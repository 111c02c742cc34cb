asyncapi: 3.0.0
info:
  title: Weft's events
  version: "1"
  description: Events arrive at least once, in any order. Pass over fields that you do not know. See events.md.
defaultContentType: application/json

channels:
  changesets:
    address: weft.changesets
    messages:
      ChangesetCommitted:
        summary: A project has reached a changeset. The key is the project.
        payload:
          type: object
          required: [version, project, changeset, digest]
          properties:
            version: {type: integer, const: 1}
            project: {type: string}
            changeset: {type: integer, format: int64}
            digest: {type: string, description: "The changeset's SHA-256, which covers all before it"}
            checkin:
              description: The check-in's id. Null if it was no check-in
              oneOf: [{type: string, format: uuid}, {type: "null"}]
  locks:
    address: weft.locks
    messages:
      LocksChanged:
        summary: Some of a project's locks were taken or freed. The key is the project.
        payload:
          type: object
          required: [version, project, taken, freed]
          properties:
            version: {type: integer, const: 1}
            project: {type: string}
            taken: {type: integer}
            freed: {type: integer}
  archive:
    address: weft.archive
    messages:
      ArchiveRequested:
        summary: An archive has an attempt that an agent may claim. The key is the project.
        payload:
          type: object
          required: [version, project, job, changeset]
          properties:
            version: {type: integer, const: 1}
            project: {type: string}
            job: {type: string, format: uuid}
            changeset: {type: integer, format: int64}
  burns:
    address: weft.burns
    messages:
      BurnEvent:
        summary: An attempt's progress or its result, never both. The key is the agent.
        payload:
          type: object
          required: [version, attempt, agent]
          properties:
            version: {type: integer, const: 1}
            attempt: {$ref: "#/components/schemas/AttemptId"}
            agent: {type: string}
            progress:
              oneOf: [{$ref: "#/components/schemas/Progress"}, {type: "null"}]
            result:
              oneOf: [{$ref: "#/components/schemas/BurnResult"}, {type: "null"}]
  agents:
    address: weft.agents
    messages:
      AgentHeartbeat:
        summary: An agent is alive. The key is the agent.
        payload:
          type: object
          required: [version, agent, time, recorder]
          properties:
            version: {type: integer, const: 1}
            agent: {type: string}
            time: {type: string, format: date-time}
            recorder: {$ref: "#/components/schemas/Recorder"}
            remote:
              description: Where it keeps remote copies
              oneOf: [{type: string}, {type: "null"}]
            burning:
              oneOf: [{$ref: "#/components/schemas/AttemptId"}, {type: "null"}]

operations:
  announceChangeset: {action: send, channel: {$ref: "#/channels/changesets"}}
  announceLocks: {action: send, channel: {$ref: "#/channels/locks"}}
  requestArchive: {action: send, channel: {$ref: "#/channels/archive"}}
  reportBurn: {action: send, channel: {$ref: "#/channels/burns"}}
  sendHeartbeat: {action: send, channel: {$ref: "#/channels/agents"}}

components:
  schemas:
    AttemptId:
      type: object
      required: [job, volume, copy, attempt]
      properties:
        job: {type: string, format: uuid}
        volume: {type: integer, minimum: 1}
        copy: {type: integer, minimum: 0, description: 0 is the remote copy}
        attempt: {type: integer, minimum: 1}
    Progress:
      type: object
      required: [phase, done, total, bytesPerSecond, buffer]
      properties:
        phase: {type: string, enum: [MASTERING, WRITING, VERIFYING]}
        done: {type: integer, format: int64, description: Bytes}
        total: {type: integer, format: int64, description: Bytes}
        bytesPerSecond: {type: integer, format: int64, description: Since the event before}
        buffer: {type: integer, description: "How full the FIFO is during a write, as a percentage"}
    BurnResult:
      type: object
      required: [verified, finished]
      properties:
        verified: {type: boolean, description: "The disc was closed, read back and found equal"}
        finished: {type: string, format: date-time}
        message:
          description: The cause of a failure, or a warning on a verified disc
          oneOf: [{type: string}, {type: "null"}]
        written:
          description: Null if no disc was touched
          oneOf: [{$ref: "#/components/schemas/Written"}, {type: "null"}]
    Written:
      type: object
      required: [disc, medium, simulated, location, appendable, image, nearby]
      properties:
        disc: {type: string, description: Its name}
        medium: {type: string}
        simulated: {type: boolean}
        location: {type: string, description: "The simulated disc's file, the recorder's device, or the remote copy's address"}
        appendable: {type: boolean, description: It takes another session}
        image: {$ref: "#/components/schemas/Image"}
        store:
          description: The identity of the remote store that has it, or "loader" if a simulated loader keeps it
          oneOf: [{type: string}, {type: "null"}]
        nearby: {type: boolean, description: The remote store would not outlive the server's disk}
    Image:
      type: object
      required: [volume, start, sectors, sha256, volumeSha256]
      properties:
        volume: {type: string}
        start: {type: integer, format: int64, description: Its first sector on the disc}
        sectors: {type: integer, format: int64}
        sha256: {type: string}
        volumeSha256: {type: string, description: Of the part that all copies share}
    Recorder:
      type: object
      required: [device, model, simulated, medium]
      properties:
        device: {type: string}
        model: {type: string}
        simulated: {type: boolean}
        medium: {type: string, description: "What is in it, in words"}
        need:
          description: What a person must do before it can burn
          oneOf: [{type: string}, {type: "null"}]
