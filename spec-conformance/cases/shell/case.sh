case a in
  b|c) B=2 ;;
  (d) C=3
esac
A=1
