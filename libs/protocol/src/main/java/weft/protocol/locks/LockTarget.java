package weft.protocol.locks;

import weft.model.ProjectPath;

/** A path with what history-service knows of it. {@code history} is 0 if it holds no file. */
public record LockTarget(ProjectPath path, long history, Lock.Reach reach) {
  /** The same, but with no room for other joint editors. */
  public LockTarget exclusively() {
    return reach == Lock.Reach.JOINT ? new LockTarget(path, history, Lock.Reach.EXCLUSIVE) : this;
  }
}
