package uts.load;

import java.lang.reflect.Method;
import java.util.function.UnaryOperator;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Points one method's calls and monitors at the stand-ins. */
final class MethodRewriter extends MethodVisitor implements Opcodes {
  private final String self;
  private final boolean locks;
  private final boolean isStatic;
  /** Gives the library's class that a class of the SDK inherits a method from. */
  private final UnaryOperator<String> libraryBase;
  private final Label start = new Label();

  MethodRewriter(MethodVisitor next, String self, int access, UnaryOperator<String> libraryBase) {
    super(ASM9, next);
    this.self = self;
    this.libraryBase = libraryBase;
    locks = (access & ACC_SYNCHRONIZED) != 0;
    isStatic = (access & ACC_STATIC) != 0;
  }

  @Override
  public void visitCode() {
    super.visitCode();
    if (!locks) return;
    ownMonitor("enterMonitor");
    super.visitLabel(start);
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode == MONITORENTER || opcode == MONITOREXIT) {
      hook(opcode == MONITORENTER ? "enterMonitor" : "exitMonitor", "(Ljava/lang/Object;)V");
      return;
    }
    if (locks && opcode >= IRETURN && opcode <= RETURN) ownMonitor("exitMonitor");
    super.visitInsn(opcode);
  }

  @Override
  public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean onInterface) {
    boolean constructs = "<init>".equals(name);
    String library = constructs ? owner : libraryBase.apply(owner);
    Method hook = Redirects.hookFor(library, name, descriptor);
    if (hook != null) {
      hook(hook.getName(), Type.getMethodDescriptor(hook));
    } else if (constructs && "()V".equals(descriptor) && Redirects.CONSTRUCTORS.containsKey(owner)) {
      hook(Redirects.CONSTRUCTORS.get(owner), "()J");
      super.visitMethodInsn(opcode, owner, name, "(J)V", false);
    } else {
      // A subclass may declare what its stand-in base lacks.
      if (Redirects.isGap(Redirects.CLASSES.containsKey(library) ? owner : library, name, descriptor)) {
        gap(library, name);
      }
      super.visitMethodInsn(opcode, owner, name, descriptor, onInterface);
    }
  }

  /** A method reference, such as `System::nanoTime`. */
  @Override
  public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
    for (int index = 0; index < arguments.length; index++) {
      if (!(arguments[index] instanceof Handle target)) continue;
      String library = libraryBase.apply(target.getOwner());
      Method hook = Redirects.hookFor(library, target.getName(), target.getDesc());
      if (hook != null) {
        arguments[index] =
            new Handle(H_INVOKESTATIC, Redirects.HOOKS, hook.getName(), Type.getMethodDescriptor(hook), false);
      } else if (Redirects.isGap(target.getOwner(), target.getName(), target.getDesc())) {
        gap(library, target.getName());
      }
    }
    super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
  }

  @Override
  public void visitMaxs(int stack, int locals) {
    if (locks) {
      Label handler = new Label();
      super.visitLabel(handler);
      // Declared last, so that the method's own handlers come first.
      super.visitTryCatchBlock(start, handler, handler, null);
      super.visitFrame(F_FULL, isStatic ? 0 : 1, new Object[] {self}, 1, new Object[] {"java/lang/Throwable"});
      ownMonitor("exitMonitor");
      super.visitInsn(ATHROW);
    }
    super.visitMaxs(stack + 2, locals);
  }

  private void gap(String owner, String name) {
    super.visitLdcInsn(owner.replace('/', '.') + "." + name);
    hook("gap", "(Ljava/lang/String;)V");
  }

  private void ownMonitor(String hook) {
    if (isStatic) super.visitLdcInsn(Type.getObjectType(self));
    else super.visitVarInsn(ALOAD, 0);
    hook(hook, "(Ljava/lang/Object;)V");
  }

  private void hook(String name, String descriptor) {
    super.visitMethodInsn(INVOKESTATIC, Redirects.HOOKS, name, descriptor, false);
  }
}
